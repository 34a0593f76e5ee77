"""Times as users have them: their forms, their spellings, and the periods that group them."""
