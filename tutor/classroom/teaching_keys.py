"""The instructor's keys that a refusal may name. `lecture/seats/keys.py` binds them."""

ASK, IMPROVISE, DISCUSS, REVEAL, HIDE, WANDER, COME_BACK = "A", "Q", "D", "V", "H", "O", "backspace"
