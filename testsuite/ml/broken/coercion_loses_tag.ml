let fruit (x : [ `Aple ]) = (x :> [ `Apple | `Pear ])
