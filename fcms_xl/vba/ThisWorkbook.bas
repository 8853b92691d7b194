Option Explicit

Private Sub Workbook_Open()
    DescribeFormulas
End Sub

Private Sub Workbook_SheetChange(ByVal Sh As Object, ByVal Target As Range)
    On Error Resume Next
    NoteEdit ThisWorkbook, Sh
End Sub

Private Sub Workbook_SheetBeforeDoubleClick(ByVal Sh As Object, ByVal Target As Range, Cancel As Boolean)
    If OpenDetail(ThisWorkbook, Target) Then Cancel = True
End Sub
