"""Chinese and English. The source text is English; `make translations` collects what `tr` and `later` mark."""

from collections.abc import Callable

from PySide6.QtCore import QCoreApplication, QEvent, QLocale, QObject, QTranslator

from app.phrases import Phrase
from resources import RESOURCES

CONTEXT = "ShuntGuard"
LANGUAGES = {"zh": "中文", "en": "English"}


def tr(text: str) -> str:
    return QCoreApplication.translate(CONTEXT, text)


def later(text: str) -> str:
    """Marks text in a table, for `tr` to translate when it is shown."""
    return text


def said(phrase: Phrase) -> str:
    return tr(phrase.text).format(*phrase.blanks)


def locale_language() -> str:
    return "zh" if QLocale.system().language() == QLocale.Language.Chinese else "en"


def current_language() -> str:
    return "en" if _translator().isEmpty() else "zh"


def set_language(language: str) -> None:
    translator = _translator()
    QCoreApplication.removeTranslator(translator)
    if translator.load(str(RESOURCES / "translations" / f"{language}.qm")):
        QCoreApplication.installTranslator(translator)


class Retranslate(QObject):
    """Writes a widget's text now, and again whenever the language changes."""

    def __init__(self, widget: QObject, write: Callable[[], object]) -> None:
        super().__init__(widget)
        self._write = write
        widget.installEventFilter(self)
        write()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LanguageChange:
            self._write()
        return False


def _translator() -> QTranslator:
    application = QCoreApplication.instance()
    assert application is not None
    return application.findChild(QTranslator) or QTranslator(application)
