"""Greedy merging under the strict rule: all the parts that one cut edge touches become one."""
