Option Explicit

Private Sub Workbook_Open()
    DescribeWhenReady
End Sub
