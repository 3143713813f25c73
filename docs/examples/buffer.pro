# The one-slot buffer of section 3.
< x    = \self. \arg. 0,
  size = \self. \arg. 0,
  put  = when(\self. (self <=s size) == 0)
         \self. \v. <<self <- x = \s. \a. v> <- size = \s. \a. 1>,
  get  = when(\self. (self <=s size) == 1)
         \self. \arg. <self <- size = \s. \a. 0>; self <=s x >
