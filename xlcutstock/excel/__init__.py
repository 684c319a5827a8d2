"""The Excel add-in.

`addin` builds it from the text in `vba/`, `install` puts it in place and `doctor` checks it. Its
VBA calls `formulas` and `buttons`. The buttons read the open workbook through `reading` and
`selection`, and write to it through `writing`.
"""
