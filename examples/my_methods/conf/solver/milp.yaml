_target_: my_methods.milp.Milp
