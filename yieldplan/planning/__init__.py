"""From lots and demand to a `solution`, for `one_product` or for `each_product` of a plant."""
