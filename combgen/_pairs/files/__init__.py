"""The readers of graph files. Their messages name options as `Source.worded` takes them."""
