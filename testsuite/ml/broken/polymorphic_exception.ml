exception Found of 'a
