"""From the user's ``attributes=``, in any form, to the columns of the model."""
