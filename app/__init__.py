"""ShuntGuard (调车卫士): everything but the windows."""

__version__ = "0.2.0"
