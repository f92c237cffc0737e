"""The manual, with no network."""

from importlib.resources import files
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QTextDocument
from PySide6.QtWidgets import QDialog, QHBoxLayout, QListWidget, QTextBrowser, QWidget

from ..qt import having

_FOLDER = Path(str(files("gearmesh_manual")))


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        having(self, windowTitle="gearmesh manual")
        self._pages = sorted(_FOLDER.glob("*.md"))
        self.contents = having(QListWidget(), maximumWidth=200, accessibleName="Pages")
        self.text = having(QTextBrowser(), openLinks=False, accessibleName="The page")
        self.text.setSearchPaths([str(_FOLDER)])
        self.contents.addItems(
            [page.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ") for page in self._pages]
        )
        self.contents.currentRowChanged.connect(self._read)
        self.text.anchorClicked.connect(lambda link: self.turn_to(link.toString()))
        row = QHBoxLayout(self)
        row.addWidget(self.contents)
        row.addWidget(self.text, 1)
        self.resize(parent.size().boundedTo(self.size().expandedTo(parent.size() * 0.8)))

    def _read(self, row: int) -> None:
        self.text.setSource(QUrl.fromLocalFile(self._pages[row]), QTextDocument.ResourceType.MarkdownResource)

    def turn_to(self, link: str) -> None:
        """As in `studies.md#finish`."""
        page, _, anchor = link.partition("#")
        if _FOLDER / page in self._pages:
            self.contents.setCurrentRow(self._pages.index(_FOLDER / page))
        self.show()
        block = self.text.document().begin()
        bar = self.text.verticalScrollBar()
        while anchor and block.isValid():
            if block.blockFormat().headingLevel() and block.text().lower().strip("[]").replace(" ", "-") == anchor:
                bar.setValue(round(self.text.document().documentLayout().blockBoundingRect(block).top()))
            block = block.next()
