' What Excel calls: the ribbon's buttons, whose work is done in buttons.py, and the add-in's start.
Option Explicit
Option Private Module

Public Sub InThisWorkbook(ByVal control As Object)
    Press control.ID
End Sub

Public Sub InNewWorkbook(ByVal control As Object)
    Workbooks.Add xlWBATWorksheet
    Press control.ID
End Sub

' Check set-up. Python finds the formula's answer in A1.
Public Sub AfterTrialFormula(ByVal control As Object)
    Workbooks.Add xlWBATWorksheet
    On Error Resume Next
    ActiveSheet.Range("A1").Formula = "=CUTBARS({2400,4;1200,2},6000)"
    ActiveSheet.Calculate
    On Error GoTo 0
    Press control.ID
End Sub

' Buttons on users' sheets run this by name, so the name must stay.
Public Sub Optimise()
    Press "optimise"
End Sub

Private Sub Press(ByVal action As String)
    Dim calculation As Long, updating As Boolean, raisesEvents As Boolean, alerts As Boolean
    Dim failure As String

    If ActiveWorkbook Is Nothing Then
        MsgBox "Open the workbook with your orders. If it is open, click Enable Editing.", _
            vbInformation, TITLE
        Exit Sub
    End If
    calculation = Application.Calculation
    updating = Application.ScreenUpdating
    raisesEvents = Application.EnableEvents
    alerts = Application.DisplayAlerts

    On Error Resume Next
    ActiveSheet.Select ' While sheets are grouped, adding one adds several.
    Err.Clear
    #If Mac Then
        RunAction action, ActiveWorkbook
        If Err.Number <> 0 Then failure = Err.Description
        If failure <> "" Then Application.StatusBar = False
    #Else
        Application.DisplayAlerts = False ' Or a long solve brings up "waiting for an OLE action".
        Application.Calculation = xlCalculationManual ' No formula may call Python while it is busy.
        Err.Clear
        RunAction action, ActiveWorkbook
        If Err.Number <> 0 Then failure = Err.Description
        Application.StatusBar = False
    #End If

    ' Python puts back what it changes, but not if it dies.
    Application.Calculation = calculation
    Application.ScreenUpdating = updating
    Application.EnableEvents = raisesEvents
    Application.DisplayAlerts = alerts
    On Error GoTo 0
    If failure <> "" Then
        MsgBox "Python could not be run. " & CURE & vbLf & vbLf & Right$(failure, 600), _
            vbExclamation, TITLE
    End If
End Sub

' Excel takes descriptions for the function wizard only while a workbook is showing.
Public Sub DescribeWhenReady()
    On Error Resume Next
    If ActiveWorkbook Is Nothing Then
        Application.OnTime Now + TimeSerial(0, 0, 3), "'" & ThisWorkbook.Name & "'!DescribeWhenReady"
    Else
        DescribeFormulas
        ThisWorkbook.Saved = True
    End If
End Sub
