Option Explicit

' LibreOffice never calls the workbook's events for its sheets.
Private Sub Worksheet_Change(ByVal Target As Range)
    On Error Resume Next
    If InLibreOffice() Then NoteEdit ThisWorkbook, Target.Worksheet
End Sub

Private Sub Worksheet_BeforeDoubleClick(ByVal Target As Range, Cancel As Boolean)
    If InLibreOffice() Then Cancel = OpenDetail(ThisWorkbook, Target)
End Sub
