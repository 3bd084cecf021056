from combgen._cursor.pruning.pruner import Rule

class StepperRule(Rule):
    def __init__(self, stepper: object) -> None: ...
