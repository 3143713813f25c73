let f = function (None : _ option) as n -> n | Some _ -> None
