let nothing = None 1
