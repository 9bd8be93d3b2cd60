"""Shunting plans (调车作业通知单): their sheets, their checks, and their progress."""
