"""The method of de Brugière et al. (2021): resynthesize each CNOT block, and keep the best."""
