_target_: my_methods.no_good.NoGood
weight: 1
