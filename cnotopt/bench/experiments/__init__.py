"""The experiments of de Brugière et al. (2021) on random operators."""
