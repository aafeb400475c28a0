"""The memetic grouping GA of method `nsga2`. It works on runs, and solves no LP."""
