let abscissa p = p#x
