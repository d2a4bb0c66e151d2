"""The forms for the reader's own herd. They show what the library decides, and decide nothing."""
