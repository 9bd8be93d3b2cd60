"""The pure on-board host. It joins protocols, positioning, supervision and automatic driving."""
