"""Graft sheets into an .xlsx package (ECMA-376), leaving all that is not ours as it was.

Libraries that load and save a whole workbook drop what they do not know: formulas' stored values,
buttons, text boxes. Here a part that has to change is changed by splicing its bytes.
"""
