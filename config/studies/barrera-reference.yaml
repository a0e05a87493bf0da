extends: barrera
limits: {seconds: 60}
