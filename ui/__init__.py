"""The windows. They show frozen views and send commands; they decide nothing."""

from app.released import finder

finder.install(__name__)
