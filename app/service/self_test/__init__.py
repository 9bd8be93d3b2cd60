"""The checks that the self-tests of several programs share."""
