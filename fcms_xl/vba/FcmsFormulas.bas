Attribute VB_Name = "FcmsFormulas"
' The worksheet functions. Python answers where xlwings has UDFs; elsewhere the lines below do.
' No argument is truly optional: one left out gives #VALUE!, where LibreOffice would refuse the call and show 0.
Option Explicit

Private Const MAX_YEARS As Long = 100

Public Function FCMS_PV(Optional cost As Variant, Optional increase As Variant, Optional interest As Variant, Optional years As Variant) As Variant
Attribute FCMS_PV.VB_Description = "Present value of a yearly cost that grows, paid at the end of each year."
    If IsMissing(years) Then FCMS_PV = ErrorValue("#VALUE!") Else FCMS_PV = Answer("FCMS_PV", Array(cost, increase, interest, years))
End Function

Public Function FCMS_PV_FACTOR(Optional increase As Variant, Optional interest As Variant, Optional years As Variant) As Variant
Attribute FCMS_PV_FACTOR.VB_Description = "Present value of a yearly cost of 1 that grows."
    If IsMissing(years) Then FCMS_PV_FACTOR = ErrorValue("#VALUE!") Else FCMS_PV_FACTOR = Answer("FCMS_PV_FACTOR", Array(increase, interest, years))
End Function

Public Function FCMS_COST_IN_YEAR(Optional cost As Variant, Optional increase As Variant, Optional year As Variant) As Variant
Attribute FCMS_COST_IN_YEAR.VB_Description = "What a first-year cost has grown to in a later year."
    If IsMissing(year) Then FCMS_COST_IN_YEAR = ErrorValue("#VALUE!") Else FCMS_COST_IN_YEAR = Answer("FCMS_COST_IN_YEAR", Array(cost, increase, year))
End Function

' Help on the arguments, for the function wizard. Not every host has MacroOptions.
Public Sub DescribeFormulas(Optional unlisted As Boolean)
    Const COST_HELP As String = "The first year's cost, or a range of costs."
    Const INCREASE_HELP As String = "The annual cost increase, such as 10%."
    Const INTEREST_HELP As String = "The real interest rate, such as 5%."
    Const YEARS_HELP As String = "A whole number from 1 to 100."
    Dim host As Object, wasSaved As Boolean
    On Error Resume Next
    Set host = Application
    wasSaved = ThisWorkbook.Saved
    host.MacroOptions "FCMS_PV", , , , , , 1, , , , Array(COST_HELP, INCREASE_HELP, INTEREST_HELP, YEARS_HELP)
    host.MacroOptions "FCMS_PV_FACTOR", , , , , , 1, , , , Array(INCREASE_HELP, INTEREST_HELP, YEARS_HELP)
    host.MacroOptions "FCMS_COST_IN_YEAR", , , , , , 1, , , , Array(COST_HELP, INCREASE_HELP, YEARS_HELP)
    ThisWorkbook.Saved = wasSaved
End Sub

Private Function Answer(ByVal formula As String, given As Variant) As Variant
    Dim grids() As Variant, result As Variant, r As Long, c As Long
    ReDim grids(UBound(given))
    For r = 0 To UBound(given)
        grids(r) = AsGrid(given(r))
    Next
    If AddinIsLoaded() Then result = FromPython(formula, grids)
    If Not IsArray(result) Then result = FromVba(formula, grids)
    For r = 1 To UBound(result, 1)
        For c = 1 To UBound(result, 2)
            If VarType(result(r, c)) = vbString Then result(r, c) = ErrorValue(result(r, c))
        Next
    Next
    If UBound(result, 1) = 1 And UBound(result, 2) = 1 Then Answer = result(1, 1) Else Answer = result
End Function

Private Function FromPython(ByVal formula As String, grids As Variant) As Variant
    Dim reply As Variant
    On Error Resume Next
    reply = Application.Run("'" & ADDIN_FILE & "'!FCMS_CallPython", formula, grids)
    If Not IsEmpty(reply) Then FromPython = AsGrid(reply)
End Function

' A single row or column is repeated to the size of the largest argument.
Private Function FromVba(ByVal formula As String, grids As Variant) As Variant
    Dim result() As Variant, entries() As Double, grid As Variant, entry As Variant
    Dim height As Long, breadth As Long, r As Long, c As Long, i As Long
    For i = 0 To UBound(grids)
        grid = grids(i)
        If UBound(grid, 1) > height Then height = UBound(grid, 1)
        If UBound(grid, 2) > breadth Then breadth = UBound(grid, 2)
    Next
    ReDim result(1 To height, 1 To breadth)
    ReDim entries(1 To height, 1 To breadth, 0 To 3)
    For i = 0 To UBound(grids)
        grid = grids(i)
        For r = 1 To height
            For c = 1 To breadth
                entry = Empty
                If (UBound(grid, 1) = 1 Or UBound(grid, 1) = height) And (UBound(grid, 2) = 1 Or UBound(grid, 2) = breadth) Then
                    entry = grid(IIf(UBound(grid, 1) = 1, 1, r), IIf(UBound(grid, 2) = 1, 1, c))
                End If
                If VarType(entry) >= vbInteger And VarType(entry) <= vbCurrency Then entries(r, c, i) = entry Else result(r, c) = "#VALUE!"
            Next
        Next
    Next
    For r = 1 To height
        For c = 1 To breadth
            If IsEmpty(result(r, c)) Then
                result(r, c) = Worth(formula, entries(r, c, 0), entries(r, c, 1), entries(r, c, 2), entries(r, c, 3))
            End If
        Next
    Next
    FromVba = result
End Function

Private Function Worth(ByVal formula As String, ByVal a As Double, ByVal b As Double, ByVal c As Double, ByVal d As Double) As Variant
    Dim k As Long, factor As Double
    Worth = "#NUM!"
    On Error GoTo TooLarge
    If formula = "FCMS_PV_FACTOR" Then
        Worth = Worth("FCMS_PV", 1, a, b, c)
    ElseIf formula = "FCMS_COST_IN_YEAR" Then
        If b > -1 And c >= 1 And c <= MAX_YEARS And c = Int(c) Then Worth = a * (1 + b) ^ (c - 1)
    ElseIf b > -1 And c > -1 And d >= 1 And d <= MAX_YEARS And d = Int(d) Then
        For k = 0 To d - 1
            factor = factor + ((1 + b) / (1 + c)) ^ k
        Next
        Worth = a * (factor / (1 + c))
    End If
TooLarge:
End Function

' A range, an array or one value, as rows and columns from 1.
Private Function AsGrid(given As Variant) As Variant
    Dim content As Variant, grid() As Variant, r As Long, c As Long, height As Long, breadth As Long, flat As Boolean
    If IsObject(given) Then content = ValuesOf(given) Else content = given
    If Not IsArray(content) Then content = Array(content)
    breadth = ColumnCount(content)
    height = UBound(content) - LBound(content) + 1
    flat = (breadth = 0)
    ReDim grid(1 To IIf(flat, 1, height), 1 To IIf(flat, height, breadth))
    For r = 1 To height
        If flat Then grid(1, r) = content(LBound(content) + r - 1)
        For c = 1 To breadth
            grid(r, c) = content(LBound(content, 1) + r - 1, LBound(content, 2) + c - 1)
        Next
    Next
    AsGrid = grid
End Function

' In Excel, Value would cut the decimals of a currency cell. In LibreOffice it would make 0 of an error.
Private Function ValuesOf(ByVal cells As Object) As Variant
    Dim lines As Variant, grid() As Variant, r As Long, c As Long
    If Not InLibreOffice() Then
        ValuesOf = cells.Value2
        Exit Function
    End If
    lines = cells.CellRange.getDataArray()
    ReDim grid(UBound(lines), UBound(lines(0)))
    For r = 0 To UBound(grid, 1)
        For c = 0 To UBound(grid, 2)
            grid(r, c) = lines(r)(c)
        Next
    Next
    ValuesOf = grid
End Function

' 0 for an array of one dimension.
Private Function ColumnCount(content As Variant) As Long
    On Error Resume Next
    ColumnCount = UBound(content, 2) - LBound(content, 2) + 1
End Function
