Attribute VB_Name = "FcmsMenus"
' Lets the user pick from a list, for the buttons New, Import and More. The build fills in the lists from menus.py.
Option Explicit
Option Private Module

Private Const LABEL_AT As Long = 0, ORDER_AT As Long = 1, PURPOSE_AT As Long = 2
Private Const OK_BUTTON As Integer = 1, CANCEL_BUTTON As Integer = 2

' Gives the order of what the user picks, or nothing if the user backs out.
Public Function Chosen(ByVal menu As String) As String
    Dim answer As String, order As String
    Do
        If InLibreOffice() Then answer = PickedInList(menu) Else answer = TypedInBox(menu)
        If answer = "" Then Exit Function
        order = OrderOf(menu, answer)
        If order = "" Then MsgBox """" & answer & """ is not in the list. Type one of its numbers.", vbExclamation, "fcms-xl"
    Loop While order = ""
    Chosen = order
End Function

' The answer is the number or the label of a choice. Any other answer gives nothing.
Public Function OrderOf(ByVal menu As String, ByVal answer As String) As String
    Dim choices As Variant, fields As Variant, i As Long
    choices = ChoicesOf(menu)
    For i = 0 To UBound(choices)
        fields = Split(choices(i), ";")
        If answer = CStr(i + 1) Or LCase$(answer) = LCase$(fields(LABEL_AT)) Then OrderOf = fields(ORDER_AT)
    Next
End Function

' Each choice is "label;order;purpose".
Private Function ChoicesOf(ByVal menu As String) As Variant
    Dim choices As String
    Select Case menu
{menus}
    End Select
    ChoicesOf = Split(Mid$(choices, 2), vbLf)
End Function

Private Function Described(ByVal choice As String) As String
    Dim fields As Variant
    fields = Split(choice, ";")
    If fields(PURPOSE_AT) = "" Then Described = fields(LABEL_AT) Else Described = fields(LABEL_AT) & ": " & fields(PURPOSE_AT)
End Function

' In Excel a list to click on would need a form, which the build cannot make.
Private Function TypedInBox(ByVal menu As String) As String
    Dim choices As Variant, question As String, i As Long
    choices = ChoicesOf(menu)
    question = "Type the number of your choice." & vbLf
    For i = 0 To UBound(choices)
        question = question & vbLf & CStr(i + 1) & "  " & Described(CStr(choices(i)))
    Next
    TypedInBox = Trim$(InputBox(question, "fcms-xl: " & menu, "1"))
End Function

' LibreOffice's InputBox has room for only a few lines. The sizes are in its dialog units.
Private Function PickedInList(ByVal menu As String) As String
    Dim choices As Variant, model As Object, dialog As Object, box As Object, tall As Long, i As Long
    choices = ChoicesOf(menu)
    tall = 9 * (UBound(choices) + 1) + 8
    Set model = Service("awt.UnoControlDialogModel")
    model.Title = "fcms-xl: " & menu
    model.PositionX = 150
    model.PositionY = 50
    model.Width = 262
    model.Height = tall + 32
    AddControl model, "ListBox", "Choices", 6, 6, 250, tall
    AddButton model, "OK", OK_BUTTON, 150, tall + 12
    AddButton model, "Cancel", CANCEL_BUTTON, 206, tall + 12
    Set dialog = Service("awt.UnoControlDialog")
    dialog.setModel model
    dialog.setVisible False
    dialog.createPeer Service("awt.Toolkit"), LibreOfficeBook().CurrentController.Frame.ContainerWindow
    Set box = dialog.getControl("Choices")
    For i = 0 To UBound(choices)
        box.addItem Described(CStr(choices(i))), i
    Next
    box.selectItemPos 0, True
    If dialog.Execute() = OK_BUTTON Then PickedInList = CStr(box.getSelectedItemPos() + 1)
    dialog.dispose
End Function

Private Sub AddButton(ByVal model As Object, ByVal title As String, ByVal kind As Integer, ByVal x As Long, ByVal y As Long)
    Dim added As Object
    AddControl model, "Button", title, x, y, 50, 14
    Set added = model.getByName(title)
    added.Label = title
    added.PushButtonType = kind
    added.DefaultButton = (kind = OK_BUTTON)
End Sub

Private Sub AddControl(ByVal model As Object, ByVal kind As String, ByVal title As String, _
        ByVal x As Long, ByVal y As Long, ByVal wide As Long, ByVal tall As Long)
    Dim added As Object
    Set added = model.createInstance("com.sun.star.awt.UnoControl" & kind & "Model")
    added.PositionX = x
    added.PositionY = y
    added.Width = wide
    added.Height = tall
    model.insertByName title, added
End Sub
