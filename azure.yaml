name: windserverless
services:
  pipeline:
    project: functions
    language: dotnet
    host: function
