' Starts Python, through xlwings' DLL on Windows and its AppleScript on a Mac.
'
' xlwings' own VBA is not used for this. It lets the active workbook choose the program (by a .conf
' sheet or file) and the code (by a .py sheet), and puts the workbook's name on a command line.
' Here, all that is run comes from the Setup module, which is written when the add-in is built.
Option Explicit
Option Private Module

Public Const TITLE As String = "xlcutstock"
Public Const CURE As String = "Close Excel, and run: xlcutstock addin install"

#If Mac Then
    Private awaited As Boolean
    Private message As String
#Else
    #If Win64 Then
        Private Const DLL_NAME As String = "xlwings64-{xlwings}.dll"
        Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings64-{xlwings}.dll" (ByRef server As Variant, ByVal commandLine As String, ByVal mode As Long) As Long
    #Else
        Private Const DLL_NAME As String = "xlwings32-{xlwings}.dll"
        Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings32-{xlwings}.dll" (ByRef server As Variant, ByVal commandLine As String, ByVal mode As Long) As Long
    #End If
    Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal fileName As LongPtr) As LongPtr
#End If

' Names go as digits, so that no name can be taken for code by Python or by a shell.
Public Function PressCode(ByVal action As String, ByVal bookName As String) As String
    PressCode = "import xlcutstock.excel.buttons as b; b.press('" & action & "', '" & _
        Hexed(bookName) & "', '" & Hexed(ThisWorkbook.Name) & "')"
End Function

Private Function Hexed(ByVal letters As String) As String
    Dim i As Long, digits As String
    For i = 1 To Len(letters)
        digits = digits & Right$("000" & Hex$(AscW(Mid$(letters, i, 1))), 4)
    Next
    Hexed = digits
End Function

#If Mac Then

' Returns at once: Python can only reach Excel while no macro is running.
Public Sub RunAction(ByVal action As String, ByVal book As Workbook)
    awaited = True
    Application.StatusBar = TITLE & ": Starting"
    AppleScriptTask "xlwings-{xlwings}.applescript", "VbaHandler", _
        "false|" & MacCommand() & "|" & PressCode(action, book.Name) & "|||" & LogFile()
    Application.OnTime Now + TimeSerial(0, 0, 45), "'" & ThisWorkbook.Name & "'!WarnIfNotStarted"
End Sub

Public Sub Started()
    awaited = False
End Sub

Public Sub WarnIfNotStarted()
    If Not awaited Then Exit Sub
    awaited = False
    Application.StatusBar = False
    MsgBox "Python has not answered. In System Settings, Privacy & Security, Automation, allow " & _
        "it to control Excel. Then run: xlcutstock doctor" & vbLf & vbLf & _
        "Its messages are in " & LogFile(), vbExclamation, TITLE
End Sub

' Python sends a message in parts. It is shown later, so that Python need not wait for the click.
Public Sub Tell(ByVal part As String, ByVal isLast As Boolean)
    message = message & part
    If isLast Then Application.OnTime Now, "'" & ThisWorkbook.Name & "'!ShowMessage"
End Sub

Public Sub ShowMessage()
    MsgBox message, vbInformation, TITLE
    message = ""
End Sub

Private Function LogFile() As String
    LogFile = Environ$("HOME") & "/xlcutstock.log"
End Function

#Else

Public Sub RunAction(ByVal action As String, ByVal book As Workbook)
    Dim python As Object
    Application.StatusBar = TITLE & ": Starting"
    Set python = PythonServer()
    python.SetAttr python.Module("xlwings._xlwindows"), "BOOK_CALLER", book
    python.Exec PressCode(action, book.Name)
End Sub

' The DLL starts one server for each command line, keeps it, and ends it when Excel ends.
Public Function PythonServer() As Object
    Dim server As Variant, dll As String
    dll = DllFolder() & "\" & DLL_NAME
    If LoadLibraryW(StrPtr(dll)) = 0 Then Err.Raise 1000, TITLE, dll & " cannot be loaded."
    If XLPyDLLActivateAuto(server, ServerCommand(), 1) <> 0 Then Err.Raise 1000, TITLE, CStr(server)
    Set PythonServer = server
End Function

#End If
