Option Explicit

' LibreOffice never calls Workbook_SheetChange.
Private Sub Worksheet_Change(ByVal Target As Range)
    On Error Resume Next
    If InLibreOffice() Then NoteEdit ThisWorkbook, Target.Worksheet
End Sub
