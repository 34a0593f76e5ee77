"""The community around a node, by minimum cuts (Miyagawa et al. 2010)."""
