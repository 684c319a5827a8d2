"""The rules of an .xlsx package whose breach makes Excel offer a repair, checked by other means."""

import posixpath
import zipfile
from xml.etree import ElementTree

ORDER = {
    "workbook": "fileVersion fileSharing workbookPr workbookProtection bookViews sheets "
    "functionGroups externalReferences definedNames calcPr oleSize customWorkbookViews pivotCaches",
    "styleSheet": "numFmts fonts fills borders cellStyleXfs cellXfs cellStyles dxfs tableStyles",
    "worksheet": "sheetPr dimension sheetViews sheetFormatPr cols sheetData mergeCells "
    "conditionalFormatting dataValidations printOptions pageMargins pageSetup headerFooter "
    "rowBreaks colBreaks ignoredErrors drawing legacyDrawing",
}


def parts_of(path):
    with zipfile.ZipFile(path) as archive:
        assert len(set(archive.namelist())) == len(archive.namelist())
        return {name: archive.read(name) for name in archive.namelist()}


def rewrite(path, parts):
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in parts.items():
            archive.writestr(name, data)


def assert_sound(path):
    parts = parts_of(path)
    xml = {n: ElementTree.fromstring(d) for n, d in parts.items() if n.endswith((".xml", ".rels"))}
    overrides = [e.get("PartName")[1:] for e in xml["[Content_Types].xml"] if e.get("PartName")]
    assert len(set(overrides)) == len(overrides)
    assert set(overrides) <= set(parts)
    for name, root in xml.items():
        if name.endswith(".rels"):
            _assert_links(name, root, parts)
        if order := ORDER.get(_local(root), "").split():
            assert name in overrides
            positions = [order.index(_local(e)) for e in root if _local(e) in order]
            assert positions == sorted(positions), name
    _assert_sheets(xml["xl/workbook.xml"])
    _assert_styles(xml)


def _local(element):
    return element.tag.rpartition("}")[2]


def _assert_links(name, links, parts):
    assert len({link.get("Id") for link in links}) == len(links)
    for link in links:
        if link.get("TargetMode") != "External":
            target = posixpath.join("/", name.partition("_rels")[0], link.get("Target"))
            assert posixpath.normpath(target)[1:] in parts


def _assert_sheets(workbook):
    sheets = workbook.find("{*}sheets")
    assert len({s.get("name").lower() for s in sheets}) == len(sheets)
    assert len({s.get("sheetId") for s in sheets}) == len(sheets)
    names = workbook.findall("{*}definedNames/*")
    assert names or workbook.find("{*}definedNames") is None
    assert len({(n.get("name"), n.get("localSheetId")) for n in names}) == len(names)
    for name in names:
        if name.get("name").startswith("_xlnm.Print"):
            assert sheets[int(name.get("localSheetId"))].get("name") in name.text


def _assert_styles(xml):
    lists = {_local(each): each for each in xml["xl/styles.xml"]}
    for each in lists.values():
        assert _local(each) == "tableStyles" or int(each.get("count", len(each))) == len(each)
    for record in lists["cellXfs"]:
        for kind in ("font", "fill", "border"):
            assert int(record.get(f"{kind}Id")) < len(lists[f"{kind}s"])
    sheets = [root for root in xml.values() if _local(root) == "worksheet"]
    for cell in (cell for sheet in sheets for cell in sheet.iterfind(".//{*}c")):
        assert int(cell.get("s", 0)) < len(lists["cellXfs"])
    assert sum(s.find(".//{*}sheetView[@tabSelected='1']") is not None for s in sheets) <= 1
