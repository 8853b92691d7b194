Attribute VB_Name = "FcmsFolds"
' Brings back what is folded away: the details among the results, and the settings and columns that a plant did not use.
Option Explicit
Option Private Module

Private Const FIRST_ROW As Long = 5, MOST_ROWS As Long = 100, MOST_COLUMNS As Long = 40

' For a double click. True if the cell is in the Summary's first column, and names a result sheet.
Public Function OpenDetail(ByVal book As Object, ByVal cell As Object) As Boolean
    Dim sheet As Object
    On Error GoTo NoDetail
    If cell.Worksheet.Name <> "Summary" Or cell.Column <> 1 Then Exit Function
    Set sheet = book.Worksheets(CStr(cell.Text))
    If Not IsResultSheet(sheet) Then Exit Function
    sheet.Visible = True
    sheet.Activate
    OpenDetail = True
NoDetail:
End Function

' Shows the sheets that the Summary lists. If all are in sight, it hides them again.
Public Sub ToggleDetails(ByVal book As Object)
    Dim titles As String, title As Variant, anyHidden As Boolean
    titles = ListedDetails(book)
    If titles = "" Then
        MsgBox "There are no details yet. Click Solve first.", vbInformation, "fcms-xl"
        Exit Sub
    End If
    On Error GoTo Locked
    For Each title In Split(Mid$(titles, 2), "/")
        If book.Worksheets(title).Visible <> True Then anyHidden = True
    Next
    book.Worksheets("Summary").Activate
    For Each title In Split(Mid$(titles, 2), "/")
        book.Worksheets(title).Visible = anyHidden
    Next
    Exit Sub
Locked:
    MsgBox "Cannot show or hide the details. Turn off Review > Protect Workbook.", vbExclamation, "fcms-xl"
End Sub

Public Sub UnfoldAll(ByVal book As Object)
    Dim sheet As Object
    On Error Resume Next
    For Each sheet In book.Worksheets
        Unfold sheet, True
    Next
    book.Worksheets("Settings").Activate
End Sub

' Unless it is to be all, only what holds a value: nothing that counts may stay out of sight, as after a wide paste.
Public Sub Unfold(ByVal sheet As Object, ByVal all As Boolean)
    Dim i As Long
    On Error GoTo Locked
    If InStr(sheet.Range("A2").Text, "{folded}") = 0 Then Exit Sub
    If sheet.Name = "Settings" Then
        For i = FIRST_ROW To MOST_ROWS
            If sheet.Rows(i).Hidden Then
                If all Or Not IsEmpty(sheet.Cells(i, 2).Value) Then sheet.Rows(i).Hidden = False
            End If
        Next
    Else
        For i = 1 To MOST_COLUMNS
            If sheet.Columns(i).Hidden Then
                If all Or HoldsValues(sheet, i) Then sheet.Columns(i).Hidden = False
            End If
        Next
    End If
Locked:
End Sub

Private Function HoldsValues(ByVal sheet As Object, ByVal i As Long) As Boolean
    HoldsValues = Application.WorksheetFunction.CountA(sheet.Range(sheet.Cells(FIRST_ROW, i), sheet.Cells(sheet.Rows.Count, i))) > 0
End Function

' Each after a slash, which no sheet's name holds.
Private Function ListedDetails(ByVal book As Object) As String
    Dim r As Long, title As String, begun As Boolean, titles As String
    If Not HasSheet(book, "Summary") Then Exit Function
    For r = FIRST_ROW To MOST_ROWS
        title = book.Worksheets("Summary").Cells(r, 1).Text
        If begun And title <> "" Then
            If HasSheet(book, title) Then
                If IsResultSheet(book.Worksheets(title)) Then titles = titles & "/" & title
            End If
        End If
        If title = "Details" Then begun = True
    Next
    ListedDetails = titles
End Function
