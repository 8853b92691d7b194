Attribute VB_Name = "FcmsLibreOffice"
' The buttons in LibreOffice, which xlwings cannot reach: save a copy, run the command on it, take the results over.
Option Explicit
Option Private Module

Private Running As Boolean

Public Sub RunInLibreOffice(ByVal action As String)
    Dim book As Object, files As Object, job As String, folder As String, fault As String
    If Running Then Exit Sub
    Running = True
    On Error GoTo Failed
    Set book = LibreOfficeBook()
    Set files = Service("ucb.SimpleFileAccess")
    If InStr(Application.OperatingSystem, "Windows") > 0 Then Err.Raise 513, , "In LibreOffice on Windows, use the command instead."
    Randomize
    job = Format$(Now, "yyyymmddhhnnss") & CStr(Int(Rnd * 1000000))
    folder = Service("util.PathSubstitution").getSubstituteVariableValue("$(home)") & "/.cache/fcms-xl/" & job
    files.createFolder folder
    book.storeToURL folder & "/input.xlsx", Array(Setting("FilterName", "Calc MS Excel 2007 XML"))
    EditedSinceRun = False
    ' No path or name of the user's is part of the command.
    Shell "/bin/sh -c 'unset PYTHONHOME PYTHONPATH LD_LIBRARY_PATH; cd ""$HOME/.cache/fcms-xl/" & job & """ || exit; " & _
        "if [ -x ""$HOME/.fcms-xl/python"" ]; then set -- ""$HOME/.fcms-xl/python"" -m fcms_xl; else set -- fcms-xl; fi; " & _
        """$@"" button " & action & " . >log 2>&1; echo >done'"
    Do Until files.exists(folder & "/done")
        Application.StatusBar = "fcms-xl: " & TextOf(files, folder & "/stage")
        Application.Wait Now + 0.25 / 86400
    Loop
    If Not files.exists(folder & "/sheets") Then Err.Raise 513, , "The fcms-xl command did not run. Run  fcms-xl install  in a terminal, then try again."
    TakeOver book, folder & "/results.xlsx", Split(TextOf(files, folder & "/sheets"), ";")
    If EditedSinceRun Then MarkOutOfDate "the input was changed during the run. Run it again.", False
    GoTo Finish
Failed:
    fault = Err.Description
    Resume Finish
Finish:
    On Error Resume Next
    Running = False
    Application.StatusBar = False
    files.Kill folder
    If fault <> "" Then MarkOutOfDate "the last run failed. " & fault, False
    If fault <> "" Then MsgBox fault, vbExclamation, "fcms-xl"
End Sub

' The list has the reason to mark old results, or nothing; then "title|columns|charted cells" for each sheet.
Private Sub TakeOver(ByVal book As Object, ByVal url As String, ByVal list As Variant)
    Dim results As Object, entry As Variant, title As String, i As Long
    For i = 1 To UBound(list)
        title = Split(list(i), "|")(0)
        If book.Sheets.hasByName(title) Then
            If Not IsOurs(book.Sheets.getByName(title)) Then Err.Raise 513, , _
                "Your own sheet " & title & " has the name of a result sheet. Rename it, then try again."
        End If
    Next
    If list(0) <> "" Then MarkOutOfDate list(0), False
    Set results = Service("frame.Desktop").loadComponentFromURL(url, "_blank", 0, Array(Setting("Hidden", True)))
    For i = 1 To UBound(list)
        entry = Split(list(i), "|")
        If book.Sheets.hasByName(entry(0)) Then
            Refill book.Sheets.getByName(entry(0)), results.Sheets.getByName(entry(0)), CLng(entry(1)), CStr(entry(2))
        Else
            BringBack book, results, CStr(entry(0))
        End If
    Next
    For Each entry In results.NamedRanges.ElementNames
        If Not book.NamedRanges.hasByName(entry) Then book.NamedRanges.addNewByName entry, "0", results.NamedRanges.getByName(entry).ReferencePosition, 0
        book.NamedRanges.getByName(entry).Content = results.NamedRanges.getByName(entry).Content
    Next
    results.Close True
    book.CurrentController.setActiveSheet book.Sheets.getByName(Split(list(1), "|")(0))
End Sub

' In VBA mode a new sheet gets a module, and that ends the running macro.
Private Sub BringBack(ByVal book As Object, ByVal results As Object, ByVal title As String)
    book.BasicLibraries.VBACompatibilityMode = False
    On Error Resume Next
    book.Sheets.importSheet results, title, book.Sheets.Count
    book.BasicLibraries.VBACompatibilityMode = True
    On Error GoTo 0
    If Not book.Sheets.hasByName(title) Then Err.Raise 513, , "The sheet " & title & " cannot be added."
    book.Sheets.getByName(title).PageStyle = book.Sheets.getByIndex(0).PageStyle
End Sub

Private Sub Refill(ByVal target As Object, ByVal source As Object, ByVal breadth As Long, ByVal charted As String)
    Dim last As Object
    Set last = UsedArea(source)
    If last.EndColumn >= breadth Then last.EndColumn = breadth - 1
    target.getCellByPosition(0, 1).String = "OUT OF DATE: the results were only half written. Run it again."
    target.getCellRangeByPosition(0, 2, breadth - 1, UsedArea(target).EndRow + 2).clearContents 23
    With target.getCellRangeByPosition(0, 2, last.EndColumn, last.EndRow)
        .setDataArray source.getCellRangeByPosition(0, 2, last.EndColumn, last.EndRow).getDataArray()
    End With
    If target.Name = "Problems" Then
        target.getCellRangeByPosition(2, 4, 2, last.EndRow).setFormulaArray source.getCellRangeByPosition(2, 4, 2, last.EndRow).getFormulaArray()
    End If
    If charted <> "" And target.Charts.Count > 0 Then
        target.Charts.getByIndex(0).setRanges Array(target.getCellRangeByName(charted).RangeAddress)
    End If
    target.getCellRangeByPosition(0, 5, 0, last.EndRow + 1).Rows.OptimalHeight = True
    target.getCellRangeByName("A1:A2").setDataArray source.getCellRangeByName("A1:A2").getDataArray()
End Sub

Private Function IsOurs(ByVal sheet As Object) As Boolean
    IsOurs = Right$(sheet.getCellByPosition(0, 0).String, 7) = "fcms-xl" Or sheet.queryContentCells(23).Count = 0
End Function

Private Function UsedArea(ByVal sheet As Object) As Object
    Dim cursor As Object
    Set cursor = sheet.createCursor()
    cursor.gotoEndOfUsedArea False
    Set UsedArea = cursor.RangeAddress
End Function

Private Function TextOf(ByVal files As Object, ByVal url As String) As String
    Dim reader As Object
    On Error GoTo Unwritten
    Set reader = Service("io.TextInputStream")
    reader.setInputStream files.openFileRead(url)
    TextOf = reader.readLine()
    reader.closeInput
Unwritten:
End Function

Private Function Setting(ByVal title As String, ByVal content As Variant) As Variant
    Dim pair As Variant
    Service("reflection.CoreReflection").forName("com.sun.star.beans.PropertyValue").createObject pair
    pair.Name = title
    pair.Value = content
    Setting = pair
End Function
