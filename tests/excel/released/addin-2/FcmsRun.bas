Attribute VB_Name = "FcmsRun"
' A press of a button in Excel. Python runs in the background, and a timer looks after it once a second.
Option Explicit
Option Private Module

Private Const HERE As String = "'" & ADDIN_FILE & "'!"
Private Folder As String, Timed As Boolean, Calculation As Variant

Public Sub FCMS_Ribbon(ByVal control As Object)
    FCMS_Run control.Tag
End Sub

' The first workbooks send the action alone.
Public Sub FCMS_Run(ByVal order As String)
    Dim words As Variant
    words = Split(order & "|", "|")
    If Val(words(1)) > EDITION Then
        MsgBox "This workbook needs a newer fcms-xl. Fetch it, and double-click its setup file.", vbExclamation, "fcms-xl"
    ElseIf words(0) = "stop" Then
        FCMS_Stop
    ElseIf words(0) = "help" Then
        If MsgBox(HelpText(), vbYesNo + vbDefaultButton2, "fcms-xl") = vbYes Then Start "doctor"
    Else
        Start order
    End If
End Sub

Public Sub FCMS_Stop()
    On Error Resume Next
    If Folder <> "" Then WriteText Folder & "/stop", ""
End Sub

Public Sub FCMS_Tick()
    ' Esc would otherwise break into this very macro.
    Application.EnableCancelKey = xlDisabled
    Timed = False
    If Folder = "" Or IsThere(Folder & "/done") Then
        Finish
    Else
        ShowStage Folder, "  (Esc stops)"
        SetTimer
    End If
End Sub

Private Sub Start(ByVal order As String)
    ' Two runs would write over each other.
    If Folder <> "" Then
        If MsgBox("An earlier run seems to be under way. Stop it and start another?", vbYesNo + vbDefaultButton2, "fcms-xl") <> vbYes Then Exit Sub
        FCMS_Stop
    End If
    On Error GoTo Failed
    ThisWorkbook.WatchEdits
    Calculation = Empty
    If Not ActiveWorkbook Is Nothing Then Calculation = Application.Calculation
    #If Mac Then
        Folder = NewRequest(Environ("HOME"), order, ActiveWorkbook, "")
        If Folder = "" Then Exit Sub
        AppleScriptTask "fcms-xl.applescript", "StartRun", Folder
    #Else
        Folder = NewRequest(Environ("TEMP"), order, ActiveWorkbook, CStr(Application.Hwnd))
        If Folder = "" Then Exit Sub
        CreateObject("WScript.Shell").Run CommandLine(Replace(Folder, "/", "\")), 0, False
    #End If
    Application.StatusBar = "fcms-xl: Starting"
    Application.OnKey "{ESC}", HERE & "FCMS_Stop"
    SetTimer
    Exit Sub
Failed:
    Folder = ""
    MsgBox "fcms-xl could not run. Your data is unchanged. " & SET_UP & vbLf & vbLf & Err.Description, vbExclamation, "fcms-xl"
End Sub

Private Function CommandLine(ByVal job As String) As String
    CommandLine = "cmd.exe /D /S /C """"" & InstalledPython() & """ -P -m fcms_xl.excel.buttons """ & job & _
        """ >""" & job & "\log"" 2>&1 & type nul >""" & job & "\done"""""
End Function

Private Sub SetTimer()
    If Not Timed Then Application.OnTime Now + TimeSerial(0, 0, 1), HERE & "FCMS_Tick"
    Timed = True
End Sub

Private Sub Finish()
    Dim fault As String, message As String
    On Error Resume Next
    Application.OnKey "{ESC}"
    Application.StatusBar = False
    If Folder = "" Then Exit Sub
    fault = FaultIn(Folder)
    message = Reply(Folder, "message")
    RemoveFolder Folder, "request stage stop message log done"
    Folder = ""
    If fault <> "" Then
        ' Python restores these itself, unless it was killed.
        Application.ScreenUpdating = True
        Application.EnableEvents = True
        If Not IsEmpty(Calculation) Then Application.Calculation = Calculation
        MsgBox fault, vbExclamation, "fcms-xl"
    ElseIf message <> "" Then
        MsgBox message, vbInformation, "fcms-xl"
    End If
End Sub

Private Function HelpText() As String
    HelpText = "From an ERP export: open it in Excel and click Import. In the workbook that opens, click Families, then Solve." & vbLf & vbLf & _
        "From tables of your own: click New, type over the example, and click Solve." & vbLf & vbLf & _
        "Results appear on green sheets, and anything wrong on Problems. Esc or Stop ends a search and keeps its best design. " & _
        "Report writes one page to mail or print." & vbLf & vbLf & "Test the installation now?"
End Function
