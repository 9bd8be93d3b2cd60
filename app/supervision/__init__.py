"""Targets, braking curves, the intervention ladder, unlocks and alarms. `Supervisor.step` is one cycle.

Each function is named by its module in this package. Stops and limits become restrictions in
`restrictions.restrictions_in`, and `demands.Demands.answer` turns the lowest of them into a brake. Each fault
of 7.5 has a row in `faults.FAULTS`, and `alarms.Alarms` brakes if its alarm is not acknowledged in time.

    VSTR     Subject                         Function
    7.3.1a   Closed signals                  outlook.OutlookBuilder._add_signals
    7.3.1a   One that has been passed        supervisor.Supervisor._intervene
    7.3.1b   Stop signs                      landmarks.Landmarks._add_boards
    7.3.1c   Station limits                  landmarks.Landmarks._add_boards
    7.3.1d   Dead ends                       landmarks.Landmarks.rail_end
    7.3.1e   Shunting speeds                 formation.Formation.shunting_limit
    7.3.1f   Turnout speeds                  landmarks.Landmarks._add_turnout_speeds
    7.3.1g   Fixed limits                    landmarks.Landmarks.__init__
    7.3.1h   Coupling to listed wagons       restrictions.coupling_restrictions
    7.3.1h   Ten, five and three cars        lamp_orders.LampOrders.restrictions
    7.3.1i   Special loads                   formation.Formation.shunting_limit
    7.3.2a   The two unlocks at a signal     unlocks.Unlocks.grant
    7.3.2b   The stop-sign unlock            unlocks.Unlocks.grant
    7.3.2c   The station-limit unlock        unlocks.Unlocks.grant
    7.3.2d   The dead-end unlock             unlocks.Unlocks.grant
    7.3.3    10 m before a dead end          landmarks.Landmarks.rail_end
    7.3.4    A signal that closes            announcer.Announcer.follow
    7.3.5    An unknown distance             fault_reactions.FaultReactions.on_sight_limits
    7.5.1    The yard's state lost           modes.ModeChoice.supervises_signals
    7.5.2    The radio lost                  modes.ModeChoice.supervises_signals
    7.5.3    The same, driving by itself     app.control.conditions.Conditions.is_faulty
    7.5.4    Faults of its own equipment     fault_reactions.FaultReactions.review
    7.5.5    The DMI lost                    modes.ModeChoice.withdrawn
    7.5.6    Lesser faults                   supervisor.Supervisor._conditions
"""
