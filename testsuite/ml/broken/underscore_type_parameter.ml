type '_a box = Box of '_a
