"""Pages for a printer or a PDF. It needs no window, so the command line can use it."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from pathlib import Path

from PySide6.QtCore import QMarginsF, QSizeF, QUrl
from PySide6.QtGui import (
    QFont,
    QGuiApplication,
    QImage,
    QPagedPaintDevice,
    QPageLayout,
    QPageSize,
    QPdfWriter,
    QTextDocument,
)

from app.errors import InputError
from ui import theme
from ui.language import locale_language, set_language

PAGE_WIDTH = 660  # in the document's own units, however wide the paper is
MARGINS_MM = QMarginsF(12, 12, 12, 12)


def start_without_windows(language: str | None) -> None:
    if QGuiApplication.instance() is None:
        QGuiApplication(["shuntguard", "-platform", "offscreen"])
        language = language or locale_language()
    if language:
        set_language(language)


def print_html(html: str, device: QPagedPaintDevice, pictures: Mapping[str, QImage] = {}) -> None:
    document, page = QTextDocument(), device.pageLayout().paintRect()
    document.setDefaultFont(QFont(theme.font(14)))
    for name, picture in pictures.items():
        document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), picture)
    document.setHtml(html)
    document.setPageSize(QSizeF(PAGE_WIDTH, PAGE_WIDTH * page.height() / page.width()))
    document.print_(device)


def save_pdf(html: str, path: Path, title: str, pictures: Mapping[str, QImage] = {}) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(b"")  # Qt does not say why it cannot
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from error
    writer = QPdfWriter(str(path))
    writer.setTitle(title)
    writer.setCreator("ShuntGuard")
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(MARGINS_MM, QPageLayout.Unit.Millimeter)
    print_html(html, writer, pictures)


def page(title: str, subtitle: str, *parts: str) -> str:
    return (
        f'<body style="color:black; font-size:11px"><p style="font-size:22px; font-weight:bold">{escape(title)}</p>'
        f'<p style="color:#555">{escape(subtitle)}</p>{"".join(parts)}</body>'
    )


def heading(text: str) -> str:
    return (
        f'<p style="font-size:14px; font-weight:bold; margin-top:14px; margin-bottom:4px">{escape(text)}</p>'
    )


def paragraph(text: str) -> str:
    return f"<p>{escape(text)}</p>"


def picture(name: str, image: QImage, width: int = PAGE_WIDTH - 12) -> str:
    return f'<p><img src="{name}" width="{width}" height="{width * image.height() // image.width()}"></p>'


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    top = "".join(f'<th bgcolor="#eee" align="left">{escape(text)}</th>' for text in headings)
    body = "".join(f"<tr>{''.join(f'<td>{escape(text)}</td>' for text in row)}</tr>" for row in rows)
    return (
        '<table width="100%" border="1" cellpadding="3" style="border-collapse:collapse; border-color:#999">'
        f"{f'<thead><tr>{top}</tr></thead>' if headings else ''}{body}</table>"
    )
