"""From a matrix to CNOTs: one file a method, and the portfolio that runs them."""
