Option Explicit

Private WithEvents Watched As Application

Private Sub Workbook_Open()
    WatchEdits
End Sub

Private Sub Workbook_BeforeClose(Cancel As Boolean)
    FCMS_Quit
End Sub

Public Sub WatchEdits()
    Set Watched = Application
End Sub

Private Sub Watched_SheetChange(ByVal Sh As Object, ByVal Target As Range)
    FCMS_Edited Sh
End Sub

Private Sub Watched_SheetBeforeDoubleClick(ByVal Sh As Object, ByVal Target As Range, Cancel As Boolean)
    If OpenDetail(Sh.Parent, Target) Then Cancel = True
End Sub

Private Sub Watched_WindowActivate(ByVal Wb As Workbook, ByVal Wn As Window)
    FCMS_Resume
End Sub

Private Sub Watched_SheetSelectionChange(ByVal Sh As Object, ByVal Target As Range)
    FCMS_Resume
End Sub

Private Sub Watched_WorkbookBeforeClose(ByVal Wb As Workbook, Cancel As Boolean)
    LastEdited = ""
End Sub
