
# Ctrl-R opens the finder.
