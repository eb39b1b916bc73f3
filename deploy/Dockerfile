FROM mcr.microsoft.com/dotnet/sdk:10.0.401-noble AS build
RUN apt-get update && apt-get install -y --no-install-recommends npm
WORKDIR /source
COPY .editorconfig .npmrc Directory.Build.props Directory.Packages.props global.json package.json package-lock.json README.md ./
COPY docs/glossary.md docs/
COPY src src
RUN dotnet publish src/HydroStream --configuration Release --output /app -p:RunAnalyzers=false

FROM mcr.microsoft.com/dotnet/aspnet:10.0-noble
RUN apt-get update && apt-get install -y --no-install-recommends curl gdal-bin libeccodes0 \
 && rm -rf /var/lib/apt/lists/* && install -d -o app /demo /data
COPY --from=build /app /app
USER app
WORKDIR /data
ENTRYPOINT ["dotnet", "/app/hydrostream.dll"]
