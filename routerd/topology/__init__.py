"""Networks: the model, the generators and the file formats."""
