"""The default method: of many partitions, the one with the most evidence against chance."""
