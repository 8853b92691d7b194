Attribute VB_Name = "FcmsButtons"
' The buttons of the Start sheet. The add-in is reached by name, so this compiles without it.
' The build adds a macro for each order to Python, such as FCMS_Solve, and FCMS_Show_... for each input sheet.
Option Explicit

Public Sub FCMS_New()
    CarryOut "choose||New"
End Sub

Public Sub FCMS_ChooseImport()
    CarryOut "choose||Import"
End Sub

Public Sub FCMS_More()
    CarryOut "choose||More"
End Sub

' The order is that of a choice in a menu. It is empty if the user has backed out.
Public Sub CarryOut(ByVal order As String)
    Dim words As Variant
    If order = "" Then Exit Sub
    words = Split(order & "||", "|")
    Select Case words(0)
    Case "choose"
        CarryOut Chosen(CStr(words(2)))
    Case "details"
        FCMS_Details
    Case "unfold"
        FCMS_Unfold
    Case "sheet"
        ShowSheet CStr(words(2))
    Case Else
        Press CStr(words(0)), ""
    End Select
End Sub

Public Sub FCMS_Details()
    ToggleDetails ThisWorkbook
End Sub

Public Sub FCMS_Unfold()
    UnfoldAll ThisWorkbook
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
        MsgBox "The fcms-xl add-in is not loaded. " & SET_UP & " Then restart Excel." & vbLf & vbLf & _
            "If Windows Security says that it blocked an action, that will not help. Save the workbook, and drop its file on " & _
            """{shortcut}"" on your desktop. Ask IT to exclude " & ADDIN_FILE & " from Microsoft Defender's rule " & _
            """Block Win32 API calls from Office macros"".", vbExclamation, "fcms-xl"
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
