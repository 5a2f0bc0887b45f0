_target_: my_methods.non_covers.NonCovers
separate: root
