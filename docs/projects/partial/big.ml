let double n = Z.add n n
