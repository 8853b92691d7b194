Option Explicit

Private WithEvents Watched As Application

Private Sub Workbook_Open()
    WatchEdits
End Sub

Private Sub Workbook_BeforeClose(Cancel As Boolean)
    FCMS_Stop
End Sub

Public Sub WatchEdits()
    Set Watched = Application
End Sub

Private Sub Watched_SheetChange(ByVal Sh As Object, ByVal Target As Range)
    FCMS_Edited Sh
End Sub
