"""The optimal-allocation tab."""
