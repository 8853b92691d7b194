Attribute VB_Name = "FcmsButtons"
' The buttons of the Start sheet. The add-in is reached by name, so this compiles without it.
' The build adds a macro FCMS_Show_... for each input sheet.
Option Explicit

Public Sub FCMS_Solve()
    Press "solve", ""
End Sub

Public Sub FCMS_Check()
    Press "check", ""
End Sub

Public Sub FCMS_Sensitivity()
    Press "sensitivity", ""
End Sub

Public Sub FCMS_Compare()
    Press "compare", ""
End Sub

Public Sub FCMS_Families()
    Press "families", ""
End Sub

Public Sub FCMS_Import()
    Press "import", ""
End Sub

Public Sub FCMS_Report()
    Press "report", ""
End Sub

Public Sub FCMS_Stop()
    Press "stop", ""
End Sub

Public Sub FCMS_Places()
    Press "places", ""
End Sub

Public Sub FCMS_Paste()
    Press "paste", ""
End Sub

Private Sub Press(ByVal action As String, ByVal detail As String)
    Dim order As String
    order = action & "|" & EDITION & "|" & detail
    If InLibreOffice() Then
        RunInLibreOffice order
    ElseIf AddinIsLoaded() Then
        ThisWorkbook.Activate
        Application.Run "'" & ADDIN_FILE & "'!FCMS_Run", order
    Else
        MsgBox "The fcms-xl add-in is not loaded. " & SET_UP & " Then restart Excel.", vbExclamation, "fcms-xl"
    End If
End Sub

' Python brings back a sheet that was deleted, and says why one cannot be shown.
Private Sub ShowSheet(ByVal title As String)
    On Error GoTo Unshown
    ThisWorkbook.Worksheets(title).Visible = True
    ThisWorkbook.Worksheets(title).Activate
    Exit Sub
Unshown:
    Resume AskPython
AskPython:
    On Error GoTo 0
    Press "sheet", title
End Sub
