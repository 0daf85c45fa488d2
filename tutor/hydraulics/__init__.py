"""Link laws, and the one linear step that every method is built on."""
