"""ShuntGuard (调车卫士): everything but the windows."""

from app.released import finder

__version__ = "0.2.0"

finder.install(__name__)
