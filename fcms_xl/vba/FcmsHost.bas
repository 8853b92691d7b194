Attribute VB_Name = "FcmsHost"
' Where the code is running. There is no Option Explicit, so that Excel takes LibreOffice's own names for empty
' variables and still compiles this.
Option Private Module

Public Const ADDIN_FILE As String = "fcms_xl.xlam"

Public Function AddinIsLoaded() As Boolean
    If InLibreOffice() Then Exit Function
    On Error Resume Next
    AddinIsLoaded = Len(Application.Workbooks(ADDIN_FILE).Name) > 0
End Function

Public Function InLibreOffice() As Boolean
    InLibreOffice = IsObject(StarDesktop)
End Function

Public Function LibreOfficeBook() As Object
    Set LibreOfficeBook = ThisComponent
End Function

Public Function Service(ByVal title As String) As Object
    Dim manager As Object
    Set manager = GetProcessServiceManager
    Set Service = manager.createInstance("com.sun.star." & title)
End Function

' #NUM! or #VALUE!. LibreOffice shows CVErr as text: its own errors are NaNs that end in their number, 503 or 519.
Public Function ErrorValue(ByVal title As String) As Variant
    Dim pipe As Object, reader As Object
    If Not InLibreOffice() Then
        ErrorValue = CVErr(IIf(title = "#NUM!", 2036, 2015))
        Exit Function
    End If
    Set pipe = Service("io.Pipe")
    Set reader = Service("io.DataInputStream")
    reader.setInputStream pipe
    pipe.writeBytes Array(127, -8, 0, 0, 0, 0, IIf(title = "#NUM!", 1, 2), IIf(title = "#NUM!", -9, 7))
    ErrorValue = reader.readDouble()
End Function
