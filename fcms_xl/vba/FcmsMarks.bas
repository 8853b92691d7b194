Attribute VB_Name = "FcmsMarks"
' Marks results as out of date. A workbook does that for itself, and the add-in for those that have no macros.
Option Explicit
Option Private Module

Private Const STALE As String = "OUT OF DATE"
' The build fills in how the name of each input sheet starts.
Private Const INPUTS As String = "{inputs}"
Public EditedSinceRun As Boolean

Public Function IsResultSheet(ByVal sheet As Object) As Boolean
    IsResultSheet = sheet.Range("A1").Text Like "?*fcms-xl"
End Function

' A sheet that is marked already is left alone, as each change by a macro empties Excel's Undo list.
Public Sub MarkOutOfDate(ByVal book As Object, ByVal reason As String, ByVal comparisonOnly As Boolean)
    Dim sheet As Object, state As String
    For Each sheet In book.Worksheets
        If IsResultSheet(sheet) Then
            state = sheet.Range("A2").Text
            If Left$(state, 9) = "Solved on" Or Left$(state, 10) = "Checked on" Then
                If Not comparisonOnly Or InStr("/Comparison/Differences/Side by side/", "/" & sheet.Name & "/") > 0 Then
                    sheet.Range("A2").Value = STALE & ": " & reason
                End If
            End If
        End If
    Next
End Sub

' An edit elsewhere counts only if an input sheet has formulas, which it may feed.
Public Sub NoteEdit(ByVal book As Object, ByVal edited As Object)
    Dim sheet As Object, counts As Boolean
    If IsResultSheet(edited) Or edited.Range("A1").Text = "fcms-xl" Then Exit Sub
    Unfold edited, False
    counts = IsInputSheet(edited.Name)
    For Each sheet In book.Worksheets
        If Not counts And IsInputSheet(sheet.Name) Then
            If Not IsResultSheet(sheet) Then counts = HasFormulas(sheet)
        End If
    Next
    If Not counts Then Exit Sub
    EditedSinceRun = True
    MarkOutOfDate book, "the input has changed since. Run it again.", InStr("/scenarios/layouts/", "/" & LCase$(edited.Name) & "/") > 0
End Sub

Public Function HasSheet(ByVal book As Object, ByVal title As String) As Boolean
    On Error Resume Next
    HasSheet = Len(book.Worksheets(title).Name) > 0
End Function

Private Function HasFormulas(ByVal sheet As Object) As Boolean
    Dim answer As Variant
    answer = sheet.UsedRange.HasFormula
    If VarType(answer) = vbBoolean Then HasFormulas = answer Else HasFormulas = True
End Function

Private Function IsInputSheet(ByVal title As String) As Boolean
    Dim start As Variant
    For Each start In Split(INPUTS, " ")
        If Left$(LCase$(Trim$(title)), Len(start)) = start Then IsInputSheet = True
    Next
End Function
