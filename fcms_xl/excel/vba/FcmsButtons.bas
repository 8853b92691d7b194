Attribute VB_Name = "FcmsButtons"
' The buttons of the Start sheet. The add-in is reached by name, so this compiles without it.
Option Explicit

Private Const STALE As String = "OUT OF DATE"
Public EditedSinceRun As Boolean

Public Sub FCMS_Solve()
    Press "solve"
End Sub

Public Sub FCMS_Check()
    Press "check"
End Sub

Public Sub FCMS_Sensitivity()
    Press "sensitivity"
End Sub

Public Sub FCMS_Compare()
    Press "compare"
End Sub

Private Sub Press(ByVal action As String)
    Dim sheet As Object
    If InLibreOffice() Then
        RunInLibreOffice action
    ElseIf AddinIsLoaded() Then
        ' Excel writes a block of values wrongly into a filtered list.
        On Error Resume Next
        For Each sheet In ThisWorkbook.Worksheets
            If IsResultSheet(sheet) Then sheet.ShowAllData
        Next
        On Error GoTo 0
        ThisWorkbook.Activate
        Application.Run "'" & ADDIN_FILE & "'!FCMS_Run", action
    Else
        MsgBox "The fcms-xl add-in is not loaded. Run  fcms-xl install  in a terminal, then restart Excel.", _
            vbExclamation, "fcms-xl"
    End If
End Sub

Private Function IsResultSheet(ByVal sheet As Object) As Boolean
    IsResultSheet = sheet.Range("A1").Text Like "?*fcms-xl"
End Function

' A sheet that is marked already is left alone, as each change by a macro empties Excel's Undo list.
Public Sub MarkOutOfDate(ByVal reason As String, ByVal comparisonOnly As Boolean)
    Dim sheet As Object
    For Each sheet In ThisWorkbook.Worksheets
        If IsResultSheet(sheet) Then
            If Left$(sheet.Range("A2").Text, 9) = "Solved on" Or Left$(sheet.Range("A2").Text, 10) = "Checked on" Then
                If Not comparisonOnly Or sheet.Name = "Comparison" Or sheet.Name = "Differences" Then
                    sheet.Range("A2").Value = STALE & ": " & reason
                End If
            End If
        End If
    Next
End Sub

' An edit elsewhere counts only if an input sheet has formulas, which it may feed.
Public Sub NoteEdit(ByVal edited As Object)
    Dim sheet As Object, counts As Boolean
    If IsResultSheet(edited) Or edited.Range("A1").Text = "fcms-xl" Then Exit Sub
    counts = IsInputSheet(edited.Name)
    For Each sheet In ThisWorkbook.Worksheets
        If Not counts And IsInputSheet(sheet.Name) Then
            If Not IsResultSheet(sheet) Then counts = HasFormulas(sheet)
        End If
    Next
    If Not counts Then Exit Sub
    EditedSinceRun = True
    MarkOutOfDate "the input has changed since. Run it again.", LCase$(edited.Name) = "scenarios"
End Sub

Private Function HasFormulas(ByVal sheet As Object) As Boolean
    Dim answer As Variant
    answer = sheet.UsedRange.HasFormula
    If VarType(answer) = vbBoolean Then HasFormulas = answer Else HasFormulas = True
End Function

Private Function IsInputSheet(ByVal title As String) As Boolean
    Dim start As Variant
    For Each start In Split("setting part machine route operating tool cell employee rule scenario", " ")
        If Left$(LCase$(Trim$(title)), Len(start)) = start Then IsInputSheet = True
    Next
End Function
