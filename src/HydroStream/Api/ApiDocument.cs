using System.ComponentModel;
using System.Reflection;
using HydroStream.Configuration;
using HydroStream.Reports;
using HydroStream.Reports.Formats;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;

namespace HydroStream.Api;

/// <summary>Fills in what the framework cannot see of the reports, which read their parameters themselves.</summary>
internal static class ApiDocument
{
    public static IServiceCollection AddApiDocument(this IServiceCollection services) =>
        services.AddOpenApi("v1", options => options
                .AddDocumentTransformer(
                    (document, _, _) =>
                    {
                        document.Info = new()
                        {
                            Title = "HydroStream",
                            Version = "1",
                            Description = "Times are UTC. Errors are problem details (RFC 9457).",
                        };
                        document.AddComponent<IOpenApiSecurityScheme>(
                            "token",
                            new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" }
                        );
                        document.Security = [new() { [new("token", document)] = [] }];
                        return Task.CompletedTask;
                    }
                )
                .AddOperationTransformer(
                    (operation, context, _) =>
                    {
                        if (
                            context.Description.ActionDescriptor.EndpointMetadata.OfType<Report>().FirstOrDefault() is
                            { } report
                        )
                        {
                            Describe(operation, report);
                        }
                        (operation.Responses ??= [])["default"] = new OpenApiResponse
                        {
                            Description = "A refusal, whose `detail` names the cause.",
                            Content = new Dictionary<string, OpenApiMediaType> { ["application/problem+json"] = new() },
                        };
                        return Task.CompletedTask;
                    }
                ));

    private static void Describe(OpenApiOperation operation, Report report)
    {
        operation.Parameters =
        [
            .. report.Parameters.Select(key =>
                Parameter(
                    key,
                    Query.Keys[key].PropertyType,
                    Query.Keys[key].GetCustomAttribute<DescriptionAttribute>()?.Description
                )
            ),
            Parameter("format", typeof(TableFormat), "Default: json."),
        ];
        var rows = new OpenApiSchema
        {
            Type = JsonSchemaType.Array,
            Items = new OpenApiSchema { Type = JsonSchemaType.Object },
        };
        (operation.Responses ??= [])["200"] = new OpenApiResponse
        {
            Description = "Rows, streamed. The manual's page on queries lists their columns.",
            Content = Enum.GetValues<TableFormat>()
                .ToDictionary(TableWriter.MediaType, format => new OpenApiMediaType
                {
                    Schema = format == TableFormat.Json ? rows : null,
                }),
        };
    }

    private static OpenApiParameter Parameter(string name, Type type, string? description) =>
        new()
        {
            Name = name,
            In = ParameterLocation.Query,
            Description = description,
            Schema = Schema(Nullable.GetUnderlyingType(type) ?? type),
        };

    private static OpenApiSchema Schema(Type type) =>
        type switch
        {
            { IsEnum: true } => new()
            {
                Type = JsonSchemaType.String,
                Enum = [.. Enum.GetNames(type).Select(Naming.Snake)],
            },
            { GenericTypeArguments: [var item] } => new() { Type = JsonSchemaType.Array, Items = Schema(item) },
            _ => new()
            {
                Type =
                    type == typeof(int) ? JsonSchemaType.Integer
                    : type == typeof(double) ? JsonSchemaType.Number
                    : type == typeof(bool) ? JsonSchemaType.Boolean
                    : JsonSchemaType.String,
            },
        };
}
