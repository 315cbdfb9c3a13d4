name: serverless-index
services:
  functions:
    project: src/ServerlessIndex.Functions
    language: dotnet
    host: function
