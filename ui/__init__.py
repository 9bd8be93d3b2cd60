"""The windows. They show frozen views and send commands; they decide nothing."""
