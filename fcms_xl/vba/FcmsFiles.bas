Attribute VB_Name = "FcmsFiles"
' The few things that the macros do with files, in Excel and LibreOffice alike.
Option Explicit
Option Private Module

Public Sub MakeFolder(ByVal path As String)
    MkDir Native(path)
End Sub

Public Function IsThere(ByVal path As String) As Boolean
    On Error Resume Next
    IsThere = Len(Dir(Native(path))) > 0
End Function

Public Sub WriteText(ByVal path As String, ByVal content As String)
    Dim channel As Integer
    channel = FreeFile
    Open Native(path) For Output As #channel
    Print #channel, content
    Close #channel
End Sub

' Empty if the file is not there, or is being written.
Public Function ReadText(ByVal path As String) As String
    Dim channel As Integer, piece As String, content As String
    If Not IsThere(path) Then Exit Function
    On Error GoTo Unreadable
    channel = FreeFile
    Open Native(path) For Input As #channel
    Do Until EOF(channel)
        Line Input #channel, piece
        content = content & piece & vbLf
    Loop
    Close #channel
    ReadText = content
    Exit Function
Unreadable:
    Resume Closing
Closing:
    On Error Resume Next
    Close #channel
End Function

' A Mac takes no wildcards.
Public Sub RemoveFolder(ByVal path As String, ByVal titles As String)
    Dim title As Variant
    On Error Resume Next
    For Each title In Split(titles, " ")
        Kill Native(path & "/" & title)
    Next
    RmDir Native(path)
End Sub

' Callers join with a slash on every system.
Public Function Native(ByVal path As String) As String
    Native = IIf(InStr(path, "\") > 0, Replace(path, "/", "\"), path)
End Function
