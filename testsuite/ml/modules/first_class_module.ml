let packed = (module String : Set.OrderedType)
