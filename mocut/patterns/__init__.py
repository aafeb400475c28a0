"""What makes a pattern valid, and finding valuable ones: knapsack, enumeration and pricing."""
