_target_: my_methods.highs.Highs
