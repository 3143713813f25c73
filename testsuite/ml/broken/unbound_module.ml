let size l = Lists.length l
