Option Explicit

Public Sub PlanThisWorkbook()
    Dim installed As Workbook
    On Error Resume Next
    Set installed = Workbooks("xlcutstock.xlam")
    On Error GoTo 0
    If installed Is Nothing Then
        MsgBox "The xlcutstock add-in is missing. Close Excel, and run: xlcutstock addin install", _
            vbExclamation, "xlcutstock"
    Else
        Application.Run "'xlcutstock.xlam'!Optimise"
    End If
End Sub
